(* Assigning an array copies all of it. Afterwards the two are separate. *)
var a, b: array 3 of integer;
begin
  a[0] := 1; a[2] := 3; b := a; a[2] := 7;
  print_num(b[0]); print_num(b[2]); print_num(a[2]); newline()
end.

(*<<
137
>>*)
