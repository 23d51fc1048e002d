import { type KeyboardEvent, useId, useLayoutEffect, useRef, useState } from 'react';
import { EQUATION_LIMITS, type Mistake } from '../../../model/equation/equation';
import { plainCount } from '../../../model/wording';
import { type Candidate, matching, type Word, wordAt } from './completion';

const SHOWN_ROWS = 7;

interface Props {
  text: string;
  /** Gives the text as it was taken, which may lack its start. */
  onChange: (text: string) => string;
  mistake: Mistake | undefined;
  candidatesFor: (word: Word) => Candidate[];
  example: string;
}

/** The equation's text, with its mistake underlined, and below it the names that fit what is being typed. */
export function EquationInput({ text, onChange, mistake, candidatesFor, example }: Props) {
  const id = useId();
  const area = useRef<HTMLTextAreaElement>(null);
  const [list, setList] = useState<{ word: Word; active: number }>();
  const caretAfter = useRef<number>(undefined);
  useLayoutEffect(() => {
    if (caretAfter.current !== undefined) area.current!.setSelectionRange(caretAfter.current, caretAfter.current);
    caretAfter.current = undefined;
  });

  const found = list ? matching(candidatesFor(list.word), list.word.typed) : [];
  const isTyped = (one: Candidate | undefined) => list && one?.written === text.slice(list.word.from, list.word.to);
  const isOpen = list !== undefined && found.length > (isTyped(found[0]) ? 1 : 0);
  const active = Math.min(list?.active ?? 0, found.length - 1);
  const firstShown = Math.max(0, active + 1 - SHOWN_ROWS);

  const offer = (now: string, caret: number, evenIfEmpty = false) => {
    const word = wordAt(now, caret);
    setList(word && (evenIfEmpty || word.to > word.from || word.station) ? { word, active: 0 } : undefined);
  };
  const accept = ({ written }: Candidate) => {
    const { from, to } = list!.word;
    const kept = written.endsWith('(') && text[to] === '(' ? to + 1 : to;
    const now = text.slice(0, from) + written + text.slice(kept);
    caretAfter.current = from + written.length;
    onChange(now);
    if (written.endsWith('::')) offer(now, caretAfter.current);
    else setList(undefined);
  };
  const onKeyDown = (event: KeyboardEvent<HTMLTextAreaElement>) => {
    const { key, currentTarget, nativeEvent } = event;
    const step = { ArrowDown: 1, ArrowUp: -1 }[key];
    if (nativeEvent.isComposing) return;
    if (isOpen && step) setList({ ...list, active: (active + step + found.length) % found.length });
    else if (isOpen && key === 'Escape') setList(undefined);
    else if (isOpen && (key === 'Enter' || key === 'Tab') && !event.shiftKey && !isTyped(found[active]))
      accept(found[active]!);
    else if (key === ' ' && event.ctrlKey) offer(text, currentTarget.selectionStart, true);
    else if (key === 'Enter') {
      setList(undefined);
      currentTarget.form?.requestSubmit();
    } else return /^(Arrow|Home|End)/.test(key) ? setList(undefined) : undefined;
    event.preventDefault();
  };

  const marked = isOpen ? undefined : mistake;
  return (
    <div className="equation-input">
      {/* It lies behind the text, and also gives the field its height. */}
      <div className="equation-marks" aria-hidden="true">
        {marked ? text.slice(0, marked.from) : text}
        {marked && <mark>{text.slice(marked.from, marked.to) || ' '}</mark>}
        {marked && text.slice(marked.to)}{' '}
      </div>
      <textarea
        ref={area}
        id="equation-text"
        aria-label="Equation"
        aria-autocomplete="list"
        aria-controls={isOpen ? id : undefined}
        aria-activedescendant={isOpen ? `${id}-${active}` : undefined}
        aria-describedby="equation-status"
        aria-invalid={marked !== undefined}
        placeholder={example}
        rows={1}
        maxLength={EQUATION_LIMITS.characters + 1}
        spellCheck={false}
        autoCapitalize="off"
        value={text}
        onChange={({ target }) => {
          const now = target.value.replace(/[\r\n\u00a0]/g, ' ');
          const taken = onChange(now);
          offer(taken, target.selectionStart - (now.length - taken.length));
        }}
        onKeyDown={onKeyDown}
        onPointerDown={() => setList(undefined)}
        onBlur={() => setList(undefined)}
      />
      {isOpen && (
        <div className="completions" onPointerDown={(event) => event.preventDefault()}>
          <ul id={id} role="listbox" aria-label="Names">
            {found.slice(firstShown, firstShown + SHOWN_ROWS).map((one, i) => (
              <li
                key={one.written}
                id={`${id}-${firstShown + i}`}
                role="option"
                aria-selected={firstShown + i === active}
                aria-posinset={firstShown + i + 1}
                aria-setsize={found.length}
                onClick={() => accept(one)}
              >
                <code className="ellipsis">{one.name}</code>
                <span className="muted ellipsis">{one.about}</span>
              </li>
            ))}
          </ul>
          {found.length > SHOWN_ROWS && (
            <p className="muted">
              {plainCount(active + 1)} of {plainCount(found.length)}. Type more to narrow them down.
            </p>
          )}
        </div>
      )}
    </div>
  );
}
