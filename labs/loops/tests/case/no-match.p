(* With no match and no `else`, nothing happens, and nothing stays on the stack. *)
begin
  n := 0;
  while n < 4 do
    case n of 2: print 2 end;
    n := n + 1
  end;
  newline
end.

(*<<
 2
>>*)
