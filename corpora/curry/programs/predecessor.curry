(λn. case n of 0 ⇒ 0 | succ m ⇒ m) (succ (succ ((λx. x) 0)))
