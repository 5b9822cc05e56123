(* Where several guards hold, only the first of them runs its arm. *)
begin
  n := 0;
  while n < 2 do print 1; n := n + 1
  elsif n < 3 do print 2; n := n + 1
  elsif n < 5 do print 3; n := n + 1
  end;
  newline
end.

(*<<
 1 1 2 3 3
>>*)
