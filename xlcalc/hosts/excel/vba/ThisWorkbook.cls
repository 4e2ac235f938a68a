' Excel refuses the function wizard's texts while no workbook is open, so they wait for one.
Option Explicit

Private WithEvents watched As Application

Private Sub Workbook_Open()
    Set watched = Application
    Describe
End Sub

Private Sub watched_WorkbookActivate(ByVal Wb As Workbook)
    Describe
End Sub

Private Sub Describe()
    Static described As Boolean
    Dim wasSaved As Boolean
    If described Then Exit Sub
    wasSaved = ThisWorkbook.Saved
    On Error Resume Next
    XlcalcDescribeAll
    described = (Err.Number = 0)
    ThisWorkbook.Saved = wasSaved
End Sub
