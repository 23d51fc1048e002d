/** Made by build/manual.ts, from the project's own docs. */
declare module 'tracedrop:manual' {
  export const PAGES: { id: string; title: string; html: string }[];
}
