(* Nothing is copied in or out: a and b are both x. *)
var x: integer;

proc p(var a, b: integer);
begin a := 1; b := b + 1; print_num(a); print_num(x) end;

begin
  p(x, x); newline()
end.

(*<<
22
>>*)
