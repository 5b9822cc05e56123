(* Each index is checked against its own length, though this one stays inside m. *)
var m: array 4 of array 2 of integer; j: integer;
begin
  j := 2;
  m[j][1] := 1;
  m[1][j] := 1
end.

(*<<
Runtime error: array bound error on line 6
>>*)
