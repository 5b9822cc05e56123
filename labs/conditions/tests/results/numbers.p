(* Any expression can be a condition. It holds unless it is 0. *)
begin
  n := 6;
  if n then print 1 end; if n mod 2 then print 2 else print 3 end;
  if -1 then print 4 end; if false then print 5 end;
  newline
end.

(*<<
 1 3 4
>>*)
