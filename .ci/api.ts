// Rewrites the reports of the public types in api/, or with --check fails when one has drifted.
import { Extractor, ExtractorConfig, ExtractorLogLevel } from '@microsoft/api-extractor';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const isCheck = process.argv.includes('--check');
const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const silent = { logLevel: ExtractorLogLevel.None, addToApiReportFile: false };

for (const [entry, { types }] of Object.entries<{ types?: string }>(exports)) {
  if (!types) continue;
  const name = entry === '.' ? 'ipsp' : entry.slice(2);
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve('package.json'),
    configObject: {
      projectFolder: resolve('.'),
      mainEntryPointFilePath: resolve(types),
      newlineKind: 'lf',
      compiler: {
        overrideTsconfig: {
          compilerOptions: { module: 'nodenext', lib: ['es2023'], types: [], skipLibCheck: true },
          files: [types],
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: name,
        reportFolder: resolve('api'),
        reportTempFolder: resolve('out/api'),
        // A type that an export mentions is promised too, whether or not it has a public name.
        // Each generated module repeats the types that its index exports, so those are left out.
        includeForgottenExports: name !== 'schemes',
      },
      messages: {
        extractorMessageReporting: { default: silent },
        tsdocMessageReporting: { default: silent },
      },
    },
  });
  const { apiReportChanged } = Extractor.invoke(config, {
    localBuild: !isCheck,
    messageCallback: (message) => (message.handled = true),
  });
  if (!isCheck || !apiReportChanged) continue;
  console.error(`The public types differ from api/${name}.api.md; compare out/api/${name}.api.md.`);
  console.error('If the change breaks no program, run `npm run api` and commit the report.');
  process.exitCode = 1;
}
