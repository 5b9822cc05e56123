! A nested procedure reaches its parent's local through the static link at offset 12.
MODULE Main 0 0
IMPORT Lib 0
ENDHDR

PROC add 0 0 0
LDLW 12
LDNW -4
LDLW 16
PLUS
LDLW 12
STNW -4
RETURN
END

! The total is at -4, and the loop's counter at -8. Both start at zero.
PROC MAIN 8 0 0
LABEL again
INCL -8
LDLW -8
LOCAL 0
GLOBAL add
PCALL 1
LDLW -8
CONST 100
JLT again
LDLW -4
CONST 0
GLOBAL lib.print_num
PCALL 1
CONST 0
GLOBAL lib.newline
PCALL 0
RETURN
END

! (*<<
! 5050
! >>*)
