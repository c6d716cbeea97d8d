import { describeCorpus } from './support.js';

await describeCorpus('tiger');
