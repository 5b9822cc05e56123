(* Labels may be too far apart for a table with an entry for every value. *)
begin
  n := 1;
  while n <= 1000000000 do
    case n of 1: print 1 | 1000: print 2 | 1000000000: print 3; n := n * 2 end;
    if n < 1000000000 then n := n * 10 end
  end;
  newline
end.

(*<<
 1 2 3
>>*)
