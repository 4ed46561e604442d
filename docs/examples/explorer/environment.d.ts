/// <reference types="vite/client" />

declare module 'virtual:module-sources' {
  /** The generator's output by scheme and language, as indices of lines. See vite.config.ts. */
  const sources: {
    modules: Record<string, Record<string, { name: string; lines: number[] }>>;
    lines: string[];
  };
  export default sources;
}
