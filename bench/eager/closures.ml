let compose f g = fun x -> f (g x)
let add a b = a + b
let rec power n f = if n = 0 then fun x -> x else compose f (power (n - 1) f)
let rec sum n k = if n = 0 then k 0 else sum (n - 1) (fun s -> k (s + n))
let rec repeat i total = if i = 0 then total else repeat (i - 1) (sum 100 (power 100 (add i)) + total)
let () = print_int (repeat 100000 0)
