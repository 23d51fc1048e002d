const LINKS = {
  'guides/check-an-ocean-bottom-station': 'Check an ocean-bottom station',
  'guides/finish-a-cruise': 'Finish a cruise',
  'guides/check-a-magnetotelluric-station': 'Check a magnetotelluric station',
  'guides/watch-a-flight': 'Watch a flight',
  page: 'The whole manual',
};

/** They open in a tab of their own, so that what is open stays and a guide can be followed beside it. */
export function GuideLinks() {
  return (
    <nav className="guide-links" aria-label="Guides">
      <strong>Guides</strong>
      {Object.entries(LINKS).map(([id, title]) => (
        <a key={id} href={`?manual=${id}`} target="_blank" rel="noreferrer">
          {title}
        </a>
      ))}
    </nav>
  );
}
