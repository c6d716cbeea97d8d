import { describeCorpus } from './support.js';

// Tiger has no statements, and so no other level.
await describeCorpus('tiger', { levels: ['expression'] });
