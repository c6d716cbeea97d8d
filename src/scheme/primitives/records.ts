// What the procedures of a record type are made from. Only the library may name these.
import { Instance } from '../data/datum.js';
import type { Primitive } from './primitive.js';
import { ANY, kindTest, parameter, primitive } from './signature.js';
import { load } from './structures.js';

export const RECORDS: readonly Primitive[] = [
  kindTest('record?', 'record'),
  primitive(
    'record',
    [ANY],
    ([fields]) => new Instance(fields),
    ([fields], heap) => {
      heap.write(heap.record().fields, fields);
      return heap.of([heap.record()]);
    },
  ),
  primitive(
    'record-fields',
    [parameter('a record', 'record', (x) => x instanceof Instance)],
    ([{ fields }]) => fields,
    ([records], heap) => load(records, 'fields', heap),
  ),
];
