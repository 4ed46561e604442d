export type { Certificate } from './certificate/certificate.js';
export { design, type Design, type DesignRequest } from './design.js';
export { GeneratorError, type GeneratorErrorCode } from './errors.js';
export { writeSchemes, type WrittenSchemes } from './folder.js';
export { generate, type GeneratedModule, type GenerateOptions } from './generate.js';
export {
  inspect,
  type InspectedStage,
  type Inspection,
  type InspectOptions,
} from './inspect/record.js';
export { limits, type Specification, type StageSpecification } from './request/specification.js';
export type { Format, GeneratedFile } from './targets/target.js';
