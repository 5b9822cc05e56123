(* An index is a value, so the inner element is loaded. *)
var a: array 4 of integer;
begin
  a[0] := 2; a[2] := 3; a[a[a[0]]] := 9;
  print_num(a[3]); newline()
end.

(*<<
9
>>*)
