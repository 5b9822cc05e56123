(* An arm may have several labels, in any order. *)
begin
  month := 1;
  while month <= 12 do
    case month of 9, 4, 6, 11: print 30 | 2: print 28 else print 31 end;
    month := month + 1
  end;
  newline
end.

(*<<
 31 28 31 30 31 30 31 31 30 31 30 31
>>*)
