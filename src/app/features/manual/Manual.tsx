import { use, useEffect, useRef } from 'react';
import { groupBy } from '../../../model/collections';
import './manual.css';

const GROUPS: Record<string, string> = { guides: 'Guides', formats: 'Formats' };

let loading: Promise<typeof import('tracedrop:manual')> | undefined;
const load = () => (loading ??= import('tracedrop:manual'));

/** One page of the manual, beside a list of all. An unknown `id` gives the first. */
export function Manual({ id }: { id: string }) {
  const { PAGES } = use(load());
  const shown = PAGES.find((page) => page.id === id) ?? PAGES[0]!;
  const text = useRef<HTMLElement>(null);
  useEffect(() => {
    text.current!.innerHTML = shown.html;
    document.title = `${shown.title} – Tracedrop`;
    const pictures = Array.from(text.current!.querySelectorAll('img'), (picture) => picture.decode());
    void Promise.allSettled(pictures).then(() => document.getElementById(location.hash.slice(1))?.scrollIntoView());
  }, [shown]);
  return (
    <div className="manual">
      <nav aria-label="Manual">
        <a href={location.pathname}>Open Tracedrop</a>
        {Array.from(
          groupBy(PAGES, (page) => GROUPS[page.id.split('/')[0]!] ?? 'Reference'),
          ([group, pages]) => (
            <section key={group} aria-label={group}>
              <strong>{group}</strong>
              {pages.map((page) => (
                <a key={page.id} href={`?manual=${page.id}`} aria-current={page === shown ? 'page' : undefined}>
                  {page.title}
                </a>
              ))}
            </section>
          ),
        )}
      </nav>
      <main ref={text} />
    </div>
  );
}
