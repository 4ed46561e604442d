/// <reference types="vite/client" />

declare module 'virtual:module-sources' {
  /** The generator's output for each scheme, by name. See vite.config.ts. */
  const sources: Record<string, string>;
  export default sources;
}
