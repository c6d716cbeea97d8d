;; One module fills a table and a memory that another exports.
(module $library
  (type $getter (func (result i32)))
  (table (export "table") 2 funcref)
  (memory (export "memory") 1)
  (func (export "pick") (param $slot i32) (result i32) (call_indirect (type $getter) (local.get $slot))))
(register "library")

(module
  (import "library" "table" (table 1 funcref))
  (import "library" "memory" (memory 1))
  (data (i32.const 8) "\fe\ff")
  (func $read (result i32) (i32.load16_s offset=8 (i32.const 0)))
  (elem (i32.const 0) $read))

(invoke $library "pick" (i32.const 0))
(invoke $library "pick" (i32.const 1))
