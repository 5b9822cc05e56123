//! The debugger and the explorer page.

#[cfg(unix)]
mod chromium;
mod debugger;
#[cfg(unix)]
mod in_browser;
mod page;

/// It fails in `total`, when `i` is 3, after printing a line.
const CRASH: &str = "\
type list = pointer to cell; cell = record key: integer; next: list end;
var a: array 3 of integer; head: list;
proc total(var sum: integer; n: integer);
  var i: integer;
begin
  for i := 0 to n do
    sum := sum + a[i]
  end
end;
begin
  new(head); new(head^.next); head^.next^.key := 7;
  a[1] := 5; print_string(\"ready\"); newline();
  total(head^.key, 3)
end.
";

/// The verifier rejects it, since `PLUS` finds one operand, but it runs.
const BROKEN: &str = "\
PROC _f 4 0 0
LDLW 16
JEQZ done
CONST 1
PLUS
LABEL done
RETURN
END
PROC MAIN 0 0 0
CONST 9
STGW _x
CONST 2
CONST 0
GLOBAL _f
PCALL 1
CONST 0
LOADW
RETURN
END
GLOVAR _x 4
";
