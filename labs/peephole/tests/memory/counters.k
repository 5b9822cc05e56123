! n := n + 1; m := m - 1, for two locals. Let the result of one rule feed another.
MODULE Main 0 0
IMPORT Lib 0
ENDHDR
PROC MAIN 8 0 0
LOCAL -4
LOADW
CONST 1
PLUS
LOCAL -4
STOREW
LOCAL -8
LOADW
CONST 1
MINUS
LOCAL -8
STOREW
LDLW -4
LDLW -8
MINUS
CONST 0
GLOBAL lib.print
PCALL 1
RETURN
END

! (*<<
!  2
! >>*) @limit 9
