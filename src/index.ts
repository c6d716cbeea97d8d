import './host/node.js';
import * as library from './index.js';
import { offerLibrary } from './host/modules.js';

export * from './api/index.js';
export { type InitResult, init } from './host/init.js';

// A companion that imports `stepcheck` gets this very module.
offerLibrary(library);
