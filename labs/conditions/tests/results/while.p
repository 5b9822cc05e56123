(* The test comes before the first round, so the second loop never runs. *)
begin
  i := 0;
  while i < 3 do print i; i := i + 1 end;
  while i < 3 do print 99 end;
  newline
end.

(*<<
 0 1 2
>>*)
