"""Programs of the shapes that generated code has, and some that do much of one thing, at any size.

In each, `z` is 1 and `(opaque x)` is `x`, though the compiler cannot know either.
"""

from dataclasses import dataclass
from typing import Callable

PRELUDE = """(define z (length (command-line)))
(define opaque (vector-ref (vector (lambda (x) #f) (lambda (x) x)) z))
"""


@dataclass(frozen=True)
class Shape:
    name: str
    # The smaller of the two sizes to compare.
    size: int
    # For a size: the program after the prelude, and the number that it prints.
    make: Callable[[int], tuple[str, int]]
    # Whether it is the run that grows, and not the build.
    is_run: bool


SHAPES: list[Shape] = []
Maker = Callable[[int], tuple[str, int]]


def shape(size: int, is_run: bool = False) -> Callable[[Maker], Maker]:
    def register(make: Maker) -> Maker:
        SHAPES.append(Shape(make.__name__.replace("_", "-"), size, make, is_run))
        return make

    return register


def each(count: int, template: str) -> str:
    """The template for each `{i}` from 0, with `{j}` one more."""
    return "\n".join(template.format(i=i, j=i + 1) for i in range(count))


def procedure(body: str) -> str:
    """Runs the body in a procedure of `x`, which is 1, and prints its value."""
    return f"(define (f x)\n{body})\n(display ((opaque f) z))"


def below(count: int) -> int:
    return count * (count - 1) // 2


# Many values at once


@shape(300)
def wide_products(n: int) -> tuple[str, int]:
    return procedure(f"(+ {each(n, '(* {i} x x (- x {i}))')})"), sum(i * (1 - i) for i in range(n))


@shape(1000)
def wide_list(n: int) -> tuple[str, int]:
    return procedure(f"(apply + (list {each(n, '(opaque {i})')}))"), below(n)


@shape(1000)
def wide_quasiquote(n: int) -> tuple[str, int]:
    return procedure(f"(length `({each(n, '(item {i} ,(* x {i}))')}))"), n


@shape(1000)
def wide_vector(n: int) -> tuple[str, int]:
    return procedure(f"(vector-length (vector {each(n, '(if (> x {i}) (list x) (+ x {i}))')}))"), n


@shape(1000)
def many_parameters(n: int) -> tuple[str, int]:
    names = each(n, "a{i}")
    return f"(define (f {names}) (opaque 0) (+ {names}))\n(display ((opaque f) {each(n, '{i}')}))", below(n)


@shape(1000)
def many_results(n: int) -> tuple[str, int]:
    names = each(n, "a{i}")
    return procedure(f"(let-values ((({names}) (values {each(n, '(+ x {i})')}))) (+ {names}))"), below(n) + n


@shape(1000)
def long_let_star(n: int) -> tuple[str, int]:
    bindings = each(n, "(a{j} (+ a{i} x))")
    return procedure(f"(let* ((a0 0) {bindings}) (+ {each(n, 'a{i}')}))"), below(n)


@shape(300)
def many_loop_variables(n: int) -> tuple[str, int]:
    variables = each(n, "(a{i} 0 (+ a{j} x))")
    return procedure(f"(do ({variables} (a{n} 0 a0) (k 0 (+ k 1))) ((> k x) (+ {each(n, 'a{i}')})))"), 2 * n - 1


@shape(800)
def assigned_locals(n: int) -> tuple[str, int]:
    steps = each(n, "(if (> x 0) (set! a{i} (+ a{i} {i})))")
    return procedure(f"{each(n, '(define a{i} 0)')}\n{steps}\n(+ {each(n, 'a{i}')})"), below(n)


@shape(300)
def register_machine(n: int) -> tuple[str, int]:
    steps = each(n, "(({i}) (set! r{j} (+ r{i} x)) (step {j}))")
    machine = f"(let step ((pc (- x 1))) (case pc {steps} (else r{n})))"
    return procedure(f"(let ({each(n + 1, '(r{i} 0)')}) {machine})"), n


@shape(1000)
def float_formula(n: int) -> tuple[str, int]:
    bindings = each(n, "(t{j} (+ (* t{i} 1.0) y))")
    return procedure(f"(let* ((y (inexact x)) (t0 0.0) {bindings}) (exact (+ {each(n, 't{i}')})))"), below(n)


# Long runs of code


@shape(300)
def called_procedures(n: int) -> tuple[str, int]:
    body = "(define (p{i} x) (if (< x 2) (+ x {i}) (+ (p{i} (- x 1)) (p{i} (- x 2)))))"
    return f"(define sum 0)\n{each(n, body)}\n{each(n, '(set! sum (+ sum (p{i} z)))')}\n(display sum)", below(n) + n


@shape(1000)
def chained_procedures(n: int) -> tuple[str, int]:
    return f"{each(n, '(define (p{i} x) (+ 1 (p{j} x)))')}\n(define (p{n} x) x)\n(display (p0 z))", n + 1


@shape(1000)
def chained_globals(n: int) -> tuple[str, int]:
    return f"(define v0 0)\n{each(n, '(define v{j} (+ v{i} z))')}\n(display v{n})", n


@shape(300)
def test_script(n: int) -> tuple[str, int]:
    check = "(if (equal? (guard (e (#t #f)) (map (lambda (x) (+ x {i})) (list z))) '({j})) (set! passed (+ passed 1)))"
    return f"(define passed 0)\n{each(n, check)}\n(display passed)", n


@shape(500)
def loops_in_a_row(n: int) -> tuple[str, int]:
    loops = each(n, "(do ((i 0 (+ i 1))) ((= i 3)) (set! sum (+ sum x)))")
    return procedure(f"(let ((sum 0)) {loops} sum)"), 3 * n


@shape(1000)
def straight_line_stores(n: int) -> tuple[str, int]:
    stores = each(n, "(vector-set! v {j} (+ (vector-ref v {i}) x))")
    return procedure(f"(let ((v (make-vector {n + 1} 0))) {stores} (vector-ref v {n}))"), n


@shape(1000)
def long_cond(n: int) -> tuple[str, int]:
    return procedure(f"(+ 1 (cond {each(n, f'((= x (- {n} {{i}})) (opaque {{i}}))')}))"), n


@shape(1000)
def long_case(n: int) -> tuple[str, int]:
    return procedure(f"(case (opaque 's{n - 1}) {each(n, '((s{i} t{i}) (+ x {i}))')})"), n


@shape(3000)
def long_or(n: int) -> tuple[str, int]:
    return procedure(f"(or {each(n, '(opaque #f)')} x)"), 1


@shape(1000)
def dispatch_loop(n: int) -> tuple[str, int]:
    handlers = each(n, "(define (h{i} sum) (run {j} (+ sum z)))")
    run = f"(define (run pc sum) (case pc {each(n, '(({i}) (+ 0 (h{i} sum)))')} (else sum)))"
    return f"{handlers}\n{run}\n(display (run (- z 1) 0))", n


@shape(1000)
def state_machine(n: int) -> tuple[str, int]:
    states = each(n, "(define (s{j} k) (if (< k 0) (s{i} k) (s{j}+ (+ k x)))) (define (s{i}+ k) (s{j} k))")
    return procedure(f"(define (s0 k) k) {states} (define (s{n}+ k) k) (s0+ 0)"), n


@shape(300)
def record_types(n: int) -> tuple[str, int]:
    types = each(n, "(define-record-type t{i} (make{i} a b) t{i}? (a a{i} set-a{i}!) (b b{i}))")
    return f"{types}\n(define sum 0)\n{each(n, '(set! sum (+ sum (b{i} (opaque (make{i} z {i})))))')}\n(display sum)", below(n)


@shape(400)
def record_fields(n: int) -> tuple[str, int]:
    record = f"(define-record-type t (make {each(n, 'f{i}')}) t? {each(n, '(f{i} get{i})')})"
    body = f"(let ((r (opaque (make {each(n, '(* x {i})')})))) (+ {each(n, '(get{i} r)')}))"
    return f"{record}\n{procedure(body)}", below(n)


@shape(20000)
def quoted_table(n: int) -> tuple[str, int]:
    rows = each(n, '(k{i} "text {i}" {i}.5 #({i}))')
    return f"(display (length (opaque '({rows}))))", n


# Closures


@shape(3000)
def many_closures(n: int) -> tuple[str, int]:
    keep = "(define all '()) (define (keep! f) (set! all (cons f all)))"
    return f"{keep}\n{procedure(each(n, '(keep! (lambda () (+ x {i})))') + '(length all)')}", n


@shape(3000)
def table_of_closures(n: int) -> tuple[str, int]:
    return procedure(f"((vector-ref (vector {each(n, '(lambda () (+ x {i}))')}) (* x {n - 1})))"), n


@shape(1000)
def internal_procedures(n: int) -> tuple[str, int]:
    members = each(n, "(define c{i} (opaque 1)) (define (p{i} k) (if (< k 0) (p0 k) (+ c{i} (p{j} k))))")
    return procedure(f"{members} (define (p{n} k) k) (p0 x)"), n + 1


@shape(500)
def branching_procedures(n: int) -> tuple[str, int]:
    pair = "(define (p{i} k) (if (< k 0) (+ (p{j} k) (q{j} k)) (+ x (q{j} k)))) (define (q{i} k) (if (< k 0) (q{j} (p{j} k)) (+ x (p{j} k))))"
    return procedure(f"{each(n, pair)} (define (p{n} k) k) (define (q{n} k) k) (p0 x)"), n + 1


@shape(2000)
def ring_of_closures(n: int) -> tuple[str, int]:
    members = each(n, "(define (p{i} k) ((opaque p{j}) (+ k x)))")
    return procedure(f"{members} (define (p{n} k) (if (> k {n}) k ((opaque p0) k))) (p0 0)"), 2 * n


# Deep nests, the larger of which is near the limit on nesting


@shape(300)
def nested_closures(n: int) -> tuple[str, int]:
    bind = "(define bind (opaque (lambda (x k) (k x))))"
    return f"{bind}\n" + procedure(f"{each(n, '(bind {i} (lambda (a{i})')} (+ {each(n, 'a{i}')}){'))' * n}"), below(n)


@shape(300)
def curried_uses(n: int) -> tuple[str, int]:
    nest = f"{each(n, '(opaque (lambda () (cons a{i}')} '(){')))' * n}"
    walk = "(let walk ((s s) (sum 0)) (if (null? s) sum (let ((p (s))) (walk (cdr p) (+ sum (car p))))))"
    return procedure(f"(let* ({each(n, '(a{i} (opaque {i}))')} (s {nest})) {walk})"), below(n)


@shape(300)
def nested_named_lets(n: int) -> tuple[str, int]:
    return procedure(f"{each(n, '(let loop{i} ((i{i} 0)) (if (< i{i} x) (loop{i} (+ i{i} 1))')} i0{'))' * n}"), 1


@shape(300)
def nested_loops(n: int) -> tuple[str, int]:
    loops = each(n, "(do ((i 0 (+ i 1))) ((= i x))")
    return procedure(f"(let ((sum 0)) {loops} (set! sum (+ sum x)){')' * n} sum)"), 1


@shape(900)
def nested_lets(n: int) -> tuple[str, int]:
    return procedure(f"{each(n, '(let ((x (+ x 1)))')} x{')' * n}"), n + 1


@shape(900)
def nested_operands(n: int) -> tuple[str, int]:
    return procedure(f"{each(n, '(+ (opaque {i})')} x{')' * n}"), below(n) + 1


@shape(300)
def nested_conditionals(n: int) -> tuple[str, int]:
    return procedure(f"{each(n, '(+ 1 (if (< x -{j}) {i}')} x{'))' * n}"), n + 1


@shape(300)
def nested_handlers(n: int) -> tuple[str, int]:
    return procedure(f"{each(n, '(guard (e ((eqv? e {i}) (+ x e)))')} (raise {n - 1}){')' * n}"), n


# Work at run time


@shape(200000, is_run=True)
def shared_labels(n: int) -> tuple[str, int]:
    items = f"(map list (iota {n}))"
    copy = "(let ((port (open-output-string))) (write-shared (cons items (list-copy items)) port) (read (open-input-string (get-output-string port))))"
    return procedure(f"(let* ((items {items}) (copy {copy})) (count eq? (car copy) (cdr copy)))"), n


@shape(3000, is_run=True)
def evaluated_record_types(n: int) -> tuple[str, int]:
    name = '(define (name prefix i) (string->symbol (string-append prefix (number->string i))))'
    form = '`(begin (define-record-type ,(name "t" i) (make a) is? (a ,(name "get" i))) (,(name "get" i) (make ,i)))'
    return f"{name}\n(display (fold (lambda (i sum) (+ sum (eval {form} (interaction-environment)))) 0 (iota {n})))", below(n)


@shape(50000, is_run=True)
def nested_parameters(n: int) -> tuple[str, int]:
    parameters = "(define depth (make-parameter 0)) (define step (make-parameter 0))"
    nest = f"(let nest () (if (= (depth) {n}) 0 (parameterize ((depth (+ (depth) (step)))) (+ (step) (nest)))))"
    return f"{parameters}\n(display (parameterize ((step z)) {nest}))", n
