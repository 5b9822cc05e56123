(* The arm is chosen once, by the value that the selector has at the start. *)
begin
  n := 1;
  case n of 1: n := 2; print 1 | 2: print 2 else print 3 end;
  newline
end.

(*<<
 1
>>*)
