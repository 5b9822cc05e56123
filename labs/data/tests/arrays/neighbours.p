(* A variable needs room for all of its elements, or it overlaps the next one. *)
var a, b: array 3 of integer; n: integer;
begin
  a[1] := 1; a[2] := 2; b[0] := 3; b[2] := 4; n := 5;
  print_num(a[1]); print_num(a[2]); print_num(b[0]); print_num(b[2]); print_num(n); newline()
end.

(*<<
12345
>>*)
