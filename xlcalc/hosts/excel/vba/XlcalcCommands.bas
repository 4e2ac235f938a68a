Attribute VB_Name = "XlcalcCommands"
' What the buttons of the ribbon and of a workbook do.
Option Explicit

Public Sub XlcalcCalculate()
    XlcalcRun "calculate", Array()
End Sub

Public Sub XlcalcCheck()
    XlcalcRun "check_inputs", Array()
End Sub

Public Sub OnXlcalcCalculate(ByVal control As Object)
    XlcalcCalculate
End Sub

Public Sub OnXlcalcCheck(ByVal control As Object)
    XlcalcCheck
End Sub

Public Sub OnXlcalcExplain(ByVal control As Object)
    XlcalcRun "explain_cell", Array()
End Sub

Public Sub OnXlcalcRepair(ByVal control As Object)
    XlcalcRun "repair_links", Array(ThisWorkbook.FullName)
End Sub

Public Sub OnXlcalcNew(ByVal control As Object)
    Dim path As String
    path = ChosenFile(control.Tag & ".xlsm", "Workbook with macros (*.xlsm),*.xlsm,Workbook (*.xlsx),*.xlsx")
    If path = "" Then Exit Sub
    ' xlwings finds Excel by a workbook's window.
    If ActiveWorkbook Is Nothing Then Workbooks.Add
    XlcalcRun "new_from_template", Array(control.Tag, path)
End Sub

Public Sub OnXlcalcNote(ByVal control As Object)
    Dim path As String
    If Not HasWorkbook() Then Exit Sub
    path = ChosenFile("Calculation note.docx", "Word document (*.docx),*.docx")
    If path <> "" Then XlcalcRun "calculation_note", Array(path, control.Tag)
End Sub

' Saved workbooks call this in the add-in: its name and arguments must stay.
Public Sub XlcalcRun(ByVal entry As String, ByVal given As Variant)
    Dim code As String, item As Variant, calculating As Long, withEventsOn As Boolean
    If Not HasWorkbook() Then Exit Sub
    If XlcalcHasAddIn() Then
        Application.Run "xlcalc.xlam!XlcalcRun", entry, given
        Exit Sub
    End If
    code = "import xlcalc.macros; xlcalc.macros.main('" & XlcalcEscaped(entry) & "'"
    For Each item In given
        code = code & ", '" & XlcalcEscaped(CStr(item)) & "'"
    Next item
    calculating = Application.Calculation
    withEventsOn = Application.EnableEvents
    On Error Resume Next
    RunPython code & ")"
    If Err.Number <> 0 Then MsgBox Err.Description, vbCritical, "xlcalc"
    ' Python restores these itself, unless it was killed.
    If Application.Calculation <> calculating Then Application.Calculation = calculating
    Application.EnableEvents = withEventsOn
    Application.ScreenUpdating = True
End Sub

Private Function HasWorkbook() As Boolean
    HasWorkbook = Not (ActiveWorkbook Is Nothing)
    If Not HasWorkbook Then MsgBox "Open a workbook first, and enable editing.", vbExclamation, "xlcalc"
End Function

Private Function ChosenFile(ByVal suggested As String, ByVal kinds As String) As String
    Dim chosen As Variant
#If Mac Then
    chosen = Application.GetSaveAsFilename(suggested)
#Else
    chosen = Application.GetSaveAsFilename(suggested, kinds)
#End If
    If VarType(chosen) = vbString Then ChosenFile = chosen
End Function
