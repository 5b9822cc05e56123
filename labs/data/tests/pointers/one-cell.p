(* The address of p^ is the value of p. *)
var p: pointer to integer;
begin
  new(p); p^ := 42;
  print_num(p^); newline()
end.

(*<<
42
>>*)
