begin
  n := 0;
  loop
    loop n := n + 1; if n > 2 then exit end end;
    x := n; exit
  end;
  print x
end.

(*<<
accept
>>*)
