import { resolve } from 'node:path';
import { build } from 'vite';
import { expect, it } from 'vitest';

it('leaves every other scheme out of a bundle, with no hint from the package', async () => {
  const entry = `export { ipsp2 } from ${JSON.stringify(resolve('generated/index.ts'))};`;
  const plugin = {
    name: 'entry',
    resolveId: (id) => (id === 'entry' ? id : undefined),
    load: (id) => (id === 'entry' ? entry : undefined),
    transform: (code) => ({ code, moduleSideEffects: true }),
  };
  const { output } = await build({
    configFile: false,
    logLevel: 'silent',
    plugins: [plugin],
    build: { write: false, rolldownOptions: { input: 'entry', preserveEntrySignatures: 'strict' } },
  });
  expect(output[0].code.match(/ipsp generate [\w -]+/g)).toEqual(['ipsp generate 2']);
  expect(output[0].code.length).toBeLessThan(6000);
});
