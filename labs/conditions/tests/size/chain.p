(* Each comparison is its operands and one jump. `and` and `or` add nothing. *)
begin
  a := 1; b := 2; c := 3;
  if (a < b) and (b < c) and (c < 9) or (a = 7) then print 1 end;
  newline
end.

(*<<
 1
>>*) (* @limit 26 *)
