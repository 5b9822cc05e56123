(* An arm does not fall into the next one. *)
begin
  n := 1;
  while n <= 3 do
    case n of 1: print 10 | 2: print 20 | 3: print 30 end;
    n := n + 1
  end;
  newline
end.

(*<<
 10 20 30
>>*)
