(* In `and`, a false left operand means the whole is false. *)
begin
  t := 1; f := 0;
  if f and f then print 1 end; if f and t then print 2 end;
  if t and f then print 3 end; if t and t then print 4 end;
  newline
end.

(*<<
 4
>>*)
