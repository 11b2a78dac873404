import Prelude hiding (filter)

from :: Int -> [Int]
from n = n : from (n + 1)

filter :: (Int -> Bool) -> [Int] -> [Int]
filter p (x : rest) = if p x then x : filter p rest else filter p rest

sieve :: [Int] -> [Int]
sieve (p : rest) = p : sieve (filter (\x -> x `mod` p /= 0) rest)

nth :: Int -> [Int] -> Int
nth n (x : rest) = if n == 0 then x else nth (n - 1) rest

main :: IO ()
main = print (nth 1500 (sieve (from 2)))
