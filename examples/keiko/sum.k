! (3 + 4) * 5, printed. Operands go on the stack, and each operator takes its own off.
MODULE Main 0 0
IMPORT Lib 0
ENDHDR

PROC MAIN 0 0 0
CONST 3
CONST 4
PLUS
CONST 5
TIMES
CONST 0
GLOBAL lib.print_num
PCALL 1
CONST 0
GLOBAL lib.newline
PCALL 0
RETURN
END

! (*<<
! 35
! >>*)
