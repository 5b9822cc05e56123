(* NCHECK comes before the field's offset is added. *)
var p: pointer to record a, b: integer end;
begin
  new(p); print_num(p^.b); newline();
  p := nil;
  print_num(p^.b); newline()
end.

(*<<
0
Runtime error: null pointer error on line 6
>>*)
