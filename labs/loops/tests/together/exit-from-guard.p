begin
  a := 0; b := 0;
  loop
    while a < b do a := a + 2; if a > 6 then exit end
    elsif b < 3 do b := b + 3
    end;
    print a; b := b + 2
  end;
  print a; print b; newline
end.

(*<<
 4 6 8 7
>>*)
