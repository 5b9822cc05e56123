! Strings, a table of their addresses, and a jump table that skips the odd ones.
MODULE Main 0 0
IMPORT Lib 0
ENDHDR

PROC MAIN 4 0 0
LABEL next
LDLW -4
JCASE 4
CASEL show
CASEL skip
CASEL show
CASEL skip
RETURN
LABEL show
CONST -1
GLOBAL names
LDLW -4
LDIW
CONST 0
GLOBAL lib.print_string
PCALL 2
LABEL skip
INCL -4
JUMP next
END

DEFINE names
WORD spring
WORD 0
WORD autumn
WORD 0
DEFINE spring
STRING 737072696E670A00
DEFINE autumn
STRING 617574756D6E0A00

! (*<<
! spring
! autumn
! >>*)
