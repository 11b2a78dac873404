let rec safe q d = function
  | [] -> true
  | c :: rest -> c <> q && c <> q + d && c <> q - d && safe q (d + 1) rest
let rec place n row placed = if row = n then 1 else columns n row placed n
and columns n row placed q =
  if q = 0 then 0
  else (if safe q 1 placed then place n (row + 1) (q :: placed) else 0) + columns n row placed (q - 1)
let () = print_int (place 12 0 [])
