begin
  n := 2;
  loop
    repeat
      if n = 0 then y := 0; exit else x := n end
    until x > 0;
    y := x; exit
  end;
  print y
end.

(*<<
accept
>>*)
