(* Every statement needs labels of its own. *)
begin
  i := 1;
  while i <= 3 do
    j := 1;
    while j <= i do
      if j = i then print 0 else print j end;
      j := j + 1
    end;
    newline; i := i + 1
  end
end.

(*<<
 0
 1 0
 1 2 0
>>*)
