import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';

it('leaves the global objects as they were', () => {
  const script = `
    const names = () => [globalThis, Math].flatMap((object) => Object.getOwnPropertyNames(object));
    const before = names();
    (await import('ipsp/generator')).inspect({ m: 2 });
    console.log(JSON.stringify(names().filter((name) => !before.includes(name))));`;
  const added = execFileSync(process.execPath, ['--input-type=module', '-e', script]);
  expect(JSON.parse(String(added))).toEqual([]);
});
