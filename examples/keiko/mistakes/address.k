! The caller passes a number where the procedure expects an address.
PROC fetch 0 0 0
LINE 2
LDLW 16
LOADW
RETURNW
END

PROC MAIN 0 0 0
LINE 7
CONST 42
CONST 0
GLOBAL fetch
PCALLW 1
RETURN
END
