# The multi-trip routes printed in Li, Da and He (2010), Journal of Management Sciences in China 13(10), Section 3.1.
Route #1: 23 55 54
Vehicle #1: 1
Route #2: 93 5 18 6 46 9 74 21 73 100 42 61 19 91 43
Vehicle #2: 1
Route #3: 66 33 77 49 35 65 34 39 89 13 87 86 10
Vehicle #3: 2
Route #4: 37 79 41 20 72 98
Vehicle #4: 2
Route #5: 38 22 78 90 64 14 36 63
Vehicle #5: 3
Route #6: 11 80 40 30 76 75 81 45 44 88
Vehicle #6: 3
Route #7: 68 12 67 25 3 24 48 4 51 60 47 58
Vehicle #7: 4
Route #8: 62 17 29 7 8 92 28 99
Vehicle #8: 4
Route #9: 70 15 94 27 96 26 71 95 53 59 16
Vehicle #9: 5
Route #10: 50 31 83 82 84 85 32 1 2 97 57 52 69 56
Vehicle #10: 5
