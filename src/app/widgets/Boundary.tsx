import { Component, type ReactNode } from 'react';
import { causeOf } from '../../model/wording';
import { Button } from './Button';

/** Keeps a fault in one part of the page from blanking the rest. */
export class Boundary extends Component<{ what: string; children: ReactNode }, { cause?: string }> {
  override state: { cause?: string } = {};

  static getDerivedStateFromError(error: unknown) {
    return { cause: causeOf(error) };
  }

  override render() {
    if (this.state.cause === undefined) return this.props.children;
    return (
      <div className="placeholder" role="alert">
        <p>
          {this.props.what} could not be shown: {this.state.cause}
        </p>
        <Button onClick={() => this.setState({ cause: undefined })}>Try again</Button>
      </div>
    );
  }
}
