let rec range (a : int) b = if a > b then [] else a :: range (a + 1) b
let rec map f = function [] -> [] | x :: rest -> f x :: map f rest
let rec filter p = function [] -> [] | x :: rest -> if p x then x :: filter p rest else filter p rest
let rec foldl f a = function [] -> a | x :: rest -> foldl f (f a x) rest
let pipeline k = foldl (fun a x -> a + x) 0 (filter (fun x -> x mod 3 = 0) (map (fun x -> x * k + 1) (range 1 10000)))
let rec repeat k total = if k = 0 then total else repeat (k - 1) (total + pipeline k)
let () = print_int (repeat 1000 0)
