import { describeCorpus } from './support.js';

await describeCorpus('mitscript', {
  levels: ['expression', 'statement', 'block'],
  // An error's line starts with its name. Each implementation has its own wording after the colon.
  comparable: (output, { expect }) => (expect === 'runtime-error' ? output.replace(/:[^\n]*\n$/, '\n') : output),
});
