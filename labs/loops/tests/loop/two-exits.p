(* All the exits of one loop share a label. *)
begin
  n := 10;
  loop
    if n mod 7 = 0 then print 7; exit end;
    if n mod 13 = 0 then print 13; exit end;
    n := n + 1
  end;
  print n; newline
end.

(*<<
 13 13
>>*)
