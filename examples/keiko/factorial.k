! A recursive procedure. Its parameter is at offset 16, and its result is the top of its stack.
MODULE Main 0 0
IMPORT Lib 0
ENDHDR

PROC factorial 0 0 0
LDLW 16
JNEQZ larger
CONST 1
RETURNW
LABEL larger
LDLW 16
LDLW 16
DEC             ! the argument,
CONST 0         ! the static link,
GLOBAL factorial
PCALLW 1        ! and a call with one argument word that wants a result
TIMES
RETURNW
END

PROC MAIN 0 0 0
CONST 10
CONST 0
GLOBAL factorial
PCALLW 1
CONST 0
GLOBAL lib.print_num
PCALL 1
CONST 0
GLOBAL lib.newline
PCALL 0
RETURN
END

! (*<<
! 3628800
! >>*)
