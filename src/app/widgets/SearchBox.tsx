interface Props {
  label: string;
  hint: string;
  value: string;
  onChange: (text: string) => void;
}

export function SearchBox({ label, hint, value, onChange }: Props) {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={hint}
      value={value}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}
