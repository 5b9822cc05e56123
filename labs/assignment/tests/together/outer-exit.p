begin
  n := 0;
  loop
    if n > 0 then exit end;
    loop x := 1; exit end;
    n := x; exit
  end;
  print x
end.

(*<<
reject
>>*)
