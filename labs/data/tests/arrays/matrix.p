(* An element of m is a whole row. *)
var m: array 2 of array 3 of integer;
begin
  m[0][1] := 1; m[1][0] := 2; m[0][2] := 3; m[1][2] := 4;
  print_num(m[0][1]); print_num(m[1][0]); print_num(m[0][2]); print_num(m[1][2]); newline()
end.

(*<<
1234
>>*)
