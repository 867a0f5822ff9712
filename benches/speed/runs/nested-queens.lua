local function solutions(n)
  local columns, found = {}, 0
  local function place(row)
    local column
    local function clashes()
      local count = 0
      for r = 1, row - 1 do
        if columns[r] == column then count = count + 1
        elseif columns[r] - r == column - row then count = count + 1
        elseif columns[r] + r == column + row then count = count + 1 end
      end
      return count
    end
    if row > n then found = found + 1
    else
      for c = 1, n do
        column = c
        if clashes() == 0 then columns[row] = c; place(row + 1) end
      end
    end
  end
  place(1)
  return found
end
io.write(solutions(10) + solutions(10) + solutions(10))
