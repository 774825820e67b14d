"""Each program of `programs/`, in plain Python: python baseline.py NAME"""

import sys


def fib(n=30):
    return n if n < 2 else fib(n - 1) + fib(n - 2)


def closures():
    def twice(f):
        return lambda x: f(f(x))

    def tower(n, f):
        return f if n == 0 else tower(n - 1, twice(f))

    step = 3
    return tower(20, lambda x: x + step)(0)


def collatz():
    start, best = 1, 0
    while start < 12000:
        n, steps = start, 0
        while n > 1:
            n = n // 2 if n == 2 * (n // 2) else 3 * n + 1
            steps += 1
        best = steps if best < steps else best
        start += 1
    return best


def hanoi():
    def move(n, moves):
        if n == 1:
            moves[0] += 1
        else:
            move(n - 1, moves)
            moves[0] += 1
            move(n - 1, moves)

    total = [0]
    move(20, total)
    return total[0]


def sieve():
    size = 300000
    prime = [None] * size
    i = 0
    while i < size:
        prime[i] = True
        i += 1
    i, count = 2, 0
    while i < size:
        if prime[i]:
            count += 1
            j = i * i
            while j < size:
                prime[j] = False
                j += i
        i += 1
    return count


def queens():
    n = 9
    column = [None] * n

    def safe(row, c):
        r = 0
        while r < row:
            gap = column[r] - c
            if gap == 0 or gap == row - r or gap == r - row:
                return False
            r += 1
        return True

    def place(row):
        if row == n:
            return 1
        c = found = 0
        while c < n:
            if safe(row, c):
                column[row] = c
                found += place(row + 1)
            c += 1
        return found

    return place(0)


def deep(n=100000):
    return 0 if n == 0 else n + deep(n - 1)


if __name__ == "__main__":
    sys.setrecursionlimit(200_000)
    print(globals()[sys.argv[1]]())
