import { generate } from 'ipsp/generator';
import * as schemes from 'ipsp/schemes';
import { defineConfig, type Plugin } from 'vite';

/** Runs the generator at build time, so that the page can offer each module without bundling it. */
function moduleSources(): Plugin {
  const id = 'virtual:module-sources';
  return {
    name: 'module-sources',
    resolveId: (source) => (source === id ? `\0${id}` : undefined),
    load(resolved) {
      if (resolved !== `\0${id}`) return;
      const modules = Object.values(schemes).map(({ specification }) => generate(specification));
      const sources = Object.fromEntries(modules.map(({ name, source }) => [name, source]));
      return `export default ${JSON.stringify(sources)};`;
    },
  };
}

/** A page opened from disk may not load module scripts, so everything goes inside index.html. */
function singleFile(): Plugin {
  return {
    name: 'single-file',
    enforce: 'post',
    generateBundle(_, bundle) {
      const take = (name: string): string => {
        const file = bundle[name];
        delete bundle[name];
        return file.type === 'chunk' ? file.code : String(file.source);
      };
      // Either sequence would change where the HTML parser ends the script.
      const script = (name: string): string => take(name).replace(/<(?=\/script|!--)/gi, '\\x3C');
      const page = take('index.html')
        .replace(/<link rel="stylesheet".*?"\.\/(.+?)">/, (_, css) => `<style>${take(css)}</style>`)
        .replace(/<script .*?"\.\/(.+?)">/, (_, js) => `<script type="module">${script(js)}`);
      this.emitFile({ type: 'asset', fileName: 'index.html', source: page });
    },
  };
}

export default defineConfig({
  base: './',
  plugins: [moduleSources(), singleFile()],
  build: {
    outDir: '../../../out/explorer',
    emptyOutDir: true,
    modulePreload: false,
    chunkSizeWarningLimit: 1000,
    // Deriving the schemes takes a few seconds, as it should.
    rolldownOptions: { checks: { pluginTimings: false } },
  },
});
