;; The factorial of 20, by recursion and by a loop.
(module
  (func $recursive (export "recursive") (param $n i64) (result i64)
    (if (result i64) (i64.eqz (local.get $n))
      (then (i64.const 1))
      (else (i64.mul (local.get $n) (call $recursive (i64.sub (local.get $n) (i64.const 1)))))))
  (func $iterative (export "iterative") (param $n i64) (result i64) (local $product i64)
    (local.set $product (i64.const 1))
    (block $done
      (loop $again
        (br_if $done (i64.eqz (local.get $n)))
        (local.set $product (i64.mul (local.get $product) (local.get $n)))
        (local.set $n (i64.sub (local.get $n) (i64.const 1)))
        (br $again)))
    (local.get $product)))

(invoke "recursive" (i64.const 20))
(invoke "iterative" (i64.const 20))
