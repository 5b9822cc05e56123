(* The nearest declaration of a name wins, and only inside its own procedure. *)
var x, y: integer;

proc p(x: integer);
  var y: integer;
begin x := x + 1; y := 7; print_num(x); print_num(y) end;

begin
  x := 1; y := 2; p(x); print_num(x); print_num(y); newline()
end.

(*<<
2712
>>*)
