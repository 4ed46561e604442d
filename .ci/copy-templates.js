// The generator finds its templates beside its own folder, in the source tree and in dist alike.
import { chmodSync, cpSync } from 'node:fs';

cpSync('templates', 'dist/templates', { recursive: true });
chmodSync('dist/src/cli/main.js', 0o755);
