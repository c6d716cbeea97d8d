#lang racket
;; corpora/stlc/stlc.sos in Redex, with the slip that STLC_SLIP names. For each seed it looks for a counterexample to
;; a property among terms generated from the typing judgment, of depths 2 to 5, and prints the seconds that took and
;; the term's size.
(require redex/reduction-semantics)

(define (slip? name) (equal? (getenv "STLC_SLIP") name))

(define-language L
  (e ::= x (Lam x t e) (App e e) (Num integer) (Add e e) (Pair e e) (Fst e) (Snd e))
  (t ::= Number (Arrow t t) (Product t t))
  (v ::= (Lam x t e) (Num integer) (Pair v v))
  (x ::= variable-not-otherwise-mentioned)
  (g ::= empty (x t g))
  (E ::= hole (App E e) (App v E) (Add E e) (Add v E) (Pair E e) (Pair v E) (Fst E) (Snd E)))

;; Only closed values are substituted, so nothing is captured.
(define (subst e x v)
  (match e
    [(== x) v]
    [`(Lam ,y ,t ,body) (if (eq? x y) e `(Lam ,y ,t ,(subst body x v)))]
    [(cons head parts) (cons head (for/list ([part parts]) (subst part x v)))]
    [_ e]))

(define red
  (reduction-relation L
    (--> (in-hole E (App (Lam x t e) v))
         (in-hole E ,(if (slip? "beta-does-not-substitute") (term e) (subst (term e) (term x) (term v))))
         (side-condition (not (and (slip? "beta-only-for-numbers") (not (eq? (term t) 'Number))))))
    (--> (in-hole E (Add (Num integer_1) (Num integer_2))) (in-hole E (Num ,(+ (term integer_1) (term integer_2)))))
    (--> (in-hole E (Fst (Pair v_1 v_2))) (in-hole E v_1))
    (--> (in-hole E (Snd (Pair v_1 v_2))) (in-hole E ,(if (slip? "snd-gives-first") (term v_1) (term v_2))))))

(define-metafunction L
  lookup : g x -> t or #f
  [(lookup (x t g) x) t]
  [(lookup (x_1 t g) x_2) (lookup g x_2)]
  [(lookup empty x) #f])

;; A rule that is generated from cannot call Racket, so the typing rules are put together when the program starts.
(define-namespace-anchor here)
(define-values (generate types-of)
  (eval
   `(let ()
      (define-judgment-form L
        #:mode (typed I I O)
        [(where t (lookup g x)) --- (typed g x t)]
        [(typed (x t_1 g) e t_2) --- (typed g (Lam x t_1 e) (Arrow t_1 t_2))]
        [(typed g e_1 (Arrow t_1 t_2)) (typed g e_2 ,(if (slip? "any-argument") 't_3 't_1))
         --- (typed g (App e_1 e_2) t_2)]
        [--- (typed g (Num integer) Number)]
        [(typed g e_1 Number) (typed g e_2 ,(if (slip? "any-right-operand") 't 'Number))
         --- (typed g (Add e_1 e_2) Number)]
        [(typed g e_1 t_1) (typed g e_2 t_2) --- (typed g (Pair e_1 e_2) (Product t_1 t_2))]
        [(typed g e (Product t_1 t_2)) --- (typed g (Fst e) ,(if (slip? "fst-has-second-type") 't_2 't_1))]
        [(typed g e (Product t_1 t_2)) --- (typed g (Snd e) t_2)])
      (values (lambda () (generate-term L #:satisfying (typed empty e t) (random 2 6)))
              (lambda (program) (judgment-holds (typed empty ,(list 'unquote 'program) t) t))))
   (namespace-anchor->namespace here)))

(define value? (redex-match? L v))
(define (safe? e)
  (define next (apply-reduction-relation red e))
  (if (null? next) (value? e) (andmap safe? next)))
(define (preserves? e t)
  (for/and ([next (apply-reduction-relation red e)]) (member t (types-of next))))

;; As stepcheck counts it: constructors, with variables and the parts of types.
(define (size e)
  (match e
    [`(Lam ,_ ,t ,body) (+ 1 (size t) (size body))]
    [`(Num ,_) 1]
    [(cons _ parts) (apply + 1 (map size parts))]
    [_ 1]))

(match-define (vector property seeds limit) (current-command-line-arguments))
(for ([seed (string->number seeds)])
  (random-seed seed)
  (redex-pseudo-random-generator (current-pseudo-random-generator))
  (define started (current-inexact-milliseconds))
  (define (seconds) (/ (- (current-inexact-milliseconds) started) 1000))
  (let search ()
    (match (generate)
      [`(typed empty ,e ,t)
       #:when (not (if (equal? property "safety") (safe? e) (preserves? e t)))
       (printf "~a ~a~n" (seconds) (size e))]
      [_ (when (< (seconds) (string->number limit)) (search))])))
