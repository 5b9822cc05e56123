begin
  n := 2;
  loop
    while n > 0 do n := n - 1; if n = 1 then exit end end;
    x := 1; exit
  end;
  print x
end.

(*<<
reject
>>*)
