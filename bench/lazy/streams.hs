import Prelude hiding (map, zipWith)

map :: (Integer -> Integer) -> [Integer] -> [Integer]
map f (x : rest) = f x : map f rest

zipWith :: (Integer -> Integer -> Integer) -> [Integer] -> [Integer] -> [Integer]
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys

merge :: [Integer] -> [Integer] -> [Integer]
merge l@(x : xs) m@(y : ys)
  | x < y = x : merge xs m
  | y < x = y : merge l ys
  | otherwise = x : merge xs ys

nth :: Int -> [Integer] -> Integer
nth n (x : rest) = if x < 0 || n == 0 then x else nth (n - 1) rest

fibs, hamming :: Integer -> [Integer]
fibs p = let s = 0 : 1 : zipWith (\a b -> (a + b) `mod` p) s (tail s) in s
hamming one = let s = one : merge (map (2 *) s) (merge (map (3 *) s) (map (5 *) s)) in s

main :: IO ()
main = print (nth 500000 (fibs 1000003) + nth 50000 (hamming 1))
