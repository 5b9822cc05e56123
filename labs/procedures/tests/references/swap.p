(* A var parameter holds an address, so each use of it takes one more LOADW. *)
var x, y: integer;

proc swap(var a, b: integer);
  var t: integer;
begin t := a; a := b; b := t end;

begin
  x := 1; y := 2; swap(x, y); print_num(x); print_num(y); newline()
end.

(*<<
21
>>*)
