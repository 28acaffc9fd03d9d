# The single-trip routes printed in Li, Da and He (2010), Journal of Management Sciences in China 13(10), Section 3.1.
Route #1: 70 71 26 96 48 4 24 3 25 67 12 68
Route #2: 99 28 93 18 5 27 94 15 95 53 59 16
Route #3: 62 98 17 8 29 21 72 20 41 37
Route #4: 79 11 19 81 45 75 76 40 80
Route #5: 92 6 7 46 9 74 73 100 42 30 61 91 43 10
Route #6: 31 82 66 49 77 35 65 34 39 44 88 89 13 87 86
Route #7: 63 36 14 64 90 78 22 38
Route #8: 54 55 57 97 23
Route #9: 50 83 84 85 33 32 1 2 60 51 58 47 52 69 56
