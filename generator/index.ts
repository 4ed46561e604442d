export type { Certificate } from './certificate/certificate.js';
export type { Format, GeneratedFile } from './targets/compile.js';
export { GeneratorError, type GeneratorErrorCode } from './errors.js';
export { writeSchemes, type WrittenSchemes } from './folder.js';
export { generate, type GeneratedModule, type GenerateOptions } from './generate.js';
export { limits, type Specification, type StageSpecification } from './request/specification.js';
export {
  inspect,
  type InspectedStage,
  type Inspection,
  type InspectOptions,
} from './inspect/record.js';
