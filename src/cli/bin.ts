#!/usr/bin/env node
import { asProcess } from './exit.js';
import { main } from './main.js';

await asProcess((terminal) => main(process.argv.slice(2), terminal));
